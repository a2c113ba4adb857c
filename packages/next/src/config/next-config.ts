export interface BuildFolders {
  projectDir: string;
  distDir: string;
}

export interface WebpackConfig {
  devtool?: unknown;
  plugins?: unknown[];
}

export interface Redirect {
  source: string;
  destination: string;
  permanent: boolean;
  basePath?: false;
}

/** The part of Next.js's configuration that we read or write, so that its types are not needed. */
export interface NextConfig {
  basePath?: string;
  distDir?: string;
  output?: string;
  trailingSlash?: boolean;
  env?: Record<string, string | undefined>;
  transpilePackages?: string[];
  serverExternalPackages?: string[];
  productionBrowserSourceMaps?: boolean;
  experimental?: { serverSourceMaps?: boolean; webpackBuildWorker?: boolean };
  turbopack?: { debugIds?: boolean };
  compiler?: { runAfterProductionCompile?: (folders: BuildFolders) => Promise<void> };
  redirects?: () => Promise<Redirect[]> | Redirect[];
  webpack?: ((config: WebpackConfig, context: { isServer: boolean }) => WebpackConfig) | null;
}
