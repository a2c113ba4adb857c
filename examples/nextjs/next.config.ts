import { join } from 'node:path';
import type { NextConfig } from 'next';

export default {
  // `firebreak inject` moves these maps out of the public folder after the build.
  productionBrowserSourceMaps: true,
  turbopack: {
    debugIds: true,
    // Only for this example, which links to the package two folders up.
    root: join(process.cwd(), '../..'),
  },
} satisfies NextConfig;
