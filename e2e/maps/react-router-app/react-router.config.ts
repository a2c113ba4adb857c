/** With this flag the app is built in Vite's builder mode. */
export default { future: { v8_viteEnvironmentApi: Boolean(process.env.BUILDER) } };
