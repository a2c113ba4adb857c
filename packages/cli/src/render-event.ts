export { inert, renderEvent } from '@firebreak/receiver';
