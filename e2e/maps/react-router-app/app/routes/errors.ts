export { action } from 'firebreak/react-router';
