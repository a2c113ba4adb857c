import {
  attempt,
  type Client,
  type Plugin,
  type PluginClient,
  type RenderInputs,
} from '@firebreak/core';
import { CLASS, type Fiber } from '../fiber';
import { describeInputs } from './describe';
import { failedComponents, type Boundary } from './failed-fibers';
import { inputsBefore, inputsNow } from './read-inputs';

export interface RenderInputsOptions {
  /** Keys, or paths such as `order.status`, whose values may be sent, with all that they hold. */
  keep?: readonly string[];
}

/** What a boundary looks for on its client. One entry for each error that it has just caught. */
interface InputsSource extends Client {
  inputsOf?: (boundary: Boundary) => (RenderInputs | undefined)[] | undefined;
}

const MAX_COMPONENTS = 5;
/** After this long, only the top level of the inputs is described. */
const TIME_LIMIT_MS = 50;

function sourceOf({ tag, type }: Fiber): string {
  // `forwardRef` wraps its function.
  const code =
    tag === CLASS || typeof type === 'function' ? type : (type as { render: unknown }).render;
  return Function.prototype.toString.call(code);
}

/** Adds to a render error the shapes of the failing component's props, state and context. */
export function renderInputs({ keep = [] }: RenderInputsOptions = {}): Plugin {
  function describeFailures(boundary: Boundary): (RenderInputs | undefined)[] {
    const deadline = performance.now() + TIME_LIMIT_MS;
    return failedComponents(boundary)
      .slice(0, MAX_COMPONENTS)
      .map(
        (fiber) =>
          fiber &&
          describeInputs(inputsNow(fiber), inputsBefore(fiber), {
            keep,
            deadline,
            source: sourceOf(fiber),
          }),
      );
  }

  return (client) => {
    let isActive = true;
    const offerTo = (source: InputsSource): void => {
      source.inputsOf = (boundary) =>
        isActive ? attempt(() => describeFailures(boundary)) : undefined;
    };
    // With `firebreak/lazy` these are two: the client before the engine, and the one after.
    offerTo(client);
    (client as PluginClient).withHost(offerTo);
    return () => (isActive = false);
  };
}
