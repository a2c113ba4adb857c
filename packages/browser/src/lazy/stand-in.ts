import { attempt, isControlFlow, noteCall } from '@firebreak/core';
import { importEngine } from './import-engine';
import { sendReduced } from './reduced-report';
import type { CallArguments, EarlyCall, LazyOptions, Methods, StandIn } from './stand-in-types';

const MAX_CALLS_PER_METHOD = 1000;
/** So that they fit in one `keepalive` request. */
const MAX_REDUCED = 10;
const FIRST_RETRY_MS = 1000;
const SLOW_ENGINE_MS = 3000;
const FLUSH_TIMEOUT_MS = 5000;

const QUEUED_METHODS = [
  'captureException',
  'captureMessage',
  'captureEvent',
  'setUser',
  'setTags',
  'setContext',
  'addBreadcrumb',
  'setConsent',
  'withHost',
  'noteActivity',
];

/** The app may change an argument before the engine reads it. */
const copyOf = (value: unknown): unknown => attempt(() => structuredClone(value)) ?? value;

export function createStandIn(options: LazyOptions): StandIn {
  const earlyCalls: EarlyCall[] = [];
  const callCounts: Record<string, number> = {};
  const failureIds = new Map<unknown, string>();
  const unsent: EarlyCall[] = [];
  const removals: (() => void)[] = [];
  let enabled = options.enabled !== false;
  let loading: Promise<unknown> | undefined;
  let retryMs = FIRST_RETRY_MS;

  function getOut(): void {
    if (!standIn.engine) sendReduced(unsent, standIn).catch(() => {});
  }

  function loadEngine(): Promise<unknown> {
    loading ??= importEngine()
      .then((module) => module.default(standIn))
      .catch(() => {
        getOut();
        setTimeout(() => {
          loading = undefined;
          void loadEngine();
        }, retryMs);
        retryMs *= 2;
      });
    return loading;
  }

  function noteFailure(call: EarlyCall, thrown: unknown): void {
    // A call from before `init` has been promised an id already.
    call.id = call.args[1]?.id ?? failureIds.get(thrown) ?? call.id;
    if (failureIds.has(thrown) || failureIds.size >= MAX_REDUCED) return;
    failureIds.set(thrown, call.id);
    if (thrown && !isControlFlow(thrown)) unsent.push(call);
    // A hidden page may never run another task.
    if (globalThis.document?.hidden) getOut();
    setTimeout(getOut, SLOW_ENGINE_MS);
  }

  function queue(method: string, given: CallArguments): string {
    const [value] = given;
    const isFailure = method === 'captureException';
    // The thrown value is known by its identity.
    const args = given.map((arg) =>
      isFailure && arg === value ? arg : copyOf(arg),
    ) as CallArguments;
    // An id and a stack would double the cost of `init`, where plugins set tags.
    const moment = method.startsWith('capture') ? noteCall() : { id: '', timestamp: Date.now() };
    const call = { ...moment, method, args, url: globalThis.location?.href };
    if (enabled) {
      callCounts[method] = (callCounts[method] ?? 0) + 1;
      if (callCounts[method] <= MAX_CALLS_PER_METHOD) earlyCalls.push(call);
      if (method === 'setConsent') {
        standIn.options = { ...standIn.options, consent: !!value };
        if (!value) unsent.length = 0;
      }
      if (isFailure) noteFailure(call, value);
      if (isFailure || method === 'captureMessage') void loadEngine();
    }
    return call.id;
  }

  const standIn = {
    options,
    earlyCalls,
    callCounts,
    firstUrl: globalThis.location?.href,
    loadEngine,
    getOut,
    retire: () => removals.forEach((remove) => remove()),

    addPlugin(plugin) {
      let teardown = enabled && attempt(() => plugin(standIn));
      const remove = (): void => {
        attempt(teardown as () => void);
        teardown = undefined;
      };
      removals.push(remove);
      return remove;
    },

    onError(listener) {
      let isWanted = true;
      standIn.withHost((host) => host.onError((error) => (isWanted ? listener(error) : undefined)));
      return () => {
        isWanted = false;
      };
    },

    async flush(timeoutMs = FLUSH_TIMEOUT_MS) {
      await new Promise((resolve) => {
        setTimeout(resolve, timeoutMs);
        void loadEngine().then(resolve);
      });
      getOut();
      return (
        standIn.engine?.flush(timeoutMs) ?? { delivered: 0, pending: failureIds.size, dropped: 0 }
      );
    },

    async close() {
      standIn.retire();
      queue('close', []);
      enabled = false;
      await standIn.flush();
      await standIn.engine?.close();
    },
  } as Partial<StandIn> as StandIn;

  for (const method of QUEUED_METHODS) {
    (standIn as unknown as Methods)[method] = (...args) => {
      const engine = standIn.engine as Methods | undefined;
      return engine ? engine[method]?.(...args) : queue(method, args);
    };
  }
  return standIn;
}
