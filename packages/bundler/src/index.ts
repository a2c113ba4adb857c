export { inject } from './inject';
export { DEFAULT_FOLDER } from './maps-folder';
