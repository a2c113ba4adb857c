import { TrackJS } from 'trackjs';
import type { Contender } from './contender';

// It has no boundary.
export default {
  start(origin) {
    // Its types leave these out.
    const addresses = {
      errorURL: `${origin}/capture`,
      errorNoSSLURL: `${origin}/capture`,
      faultURL: `${origin}/fault.gif`,
      usageURL: `${origin}/usage.gif`,
    };
    TrackJS.install({ token: 'bench', ...addresses });
  },
  capture: (error) => TrackJS.track(error),
} satisfies Contender;
