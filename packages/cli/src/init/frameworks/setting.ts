import type { Project } from '../../project';
import type { Destination } from '../destination';
import type { Plan } from '../plan';

/** What the set-up of every framework starts from. */
export interface Setting {
  project: Project;
  plan: Plan;
  destination: Destination;
  /** The app calls `init` already. */
  hasInit: boolean;
  /** Of new files: 'ts' or 'js'. */
  extension: string;
}
