import type { CSSProperties } from 'react';

// React sets these through the CSSOM, which a strict CSP allows. Colours are inherited, so the
// contrast is the page's own, light or dark.

export const panelStyle: CSSProperties = {
  display: 'grid',
  placeContent: 'center',
  placeItems: 'center',
  gap: 8,
  padding: 12,
  boxSizing: 'border-box',
  textAlign: 'center',
  overflowWrap: 'anywhere',
};

export const controlStyle: CSSProperties = {
  font: 'inherit',
  color: 'inherit',
  background: 'none',
  border: '1px solid',
  borderRadius: 6,
  padding: '4px 12px',
};
