export { parseComponentStack, parseStack, type StackFrame } from './stack-parser';
