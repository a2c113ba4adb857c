import { createHandler } from 'firebreak/server';
import { save } from '../../../save';

export const POST = createHandler({ forward: save });
