import type { CSSProperties } from 'react';

// React sets these through the CSSOM, which a strict CSP allows. Colours are inherited, so the
// contrast is the page's own, light or dark, and buttons are left to the page's own styles.

export const panelStyle: CSSProperties = {
  display: 'grid',
  placeItems: 'center',
  gap: 8,
  padding: 12,
  textAlign: 'center',
  overflowWrap: 'anywhere',
};
