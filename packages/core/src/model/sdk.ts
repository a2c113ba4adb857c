export const SDK = { name: 'firebreak', version: '0.1.0' };
