export {
  createSymbolicator,
  type MapLoader,
  type Symbolicator,
  type SymbolicatorOptions,
} from './symbolicate';
