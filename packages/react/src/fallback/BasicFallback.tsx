import { attempt } from '@firebreak/core';
import { createElement, type HTMLAttributes, type ReactElement, type ReactNode } from 'react';
import type { FallbackProps } from '../boundary/types';
import { ErrorDetails } from './ErrorDetails';
import { panelStyle } from './styles';
import { BASIC_TEXTS } from './texts';
import { useFocusHandover } from './useFocusHandover';

interface BasicFallbackProps extends Partial<FallbackProps> {
  texts?: typeof BASIC_TEXTS;
  /** Given by `DefaultErrorFallback`, which then decides about the details too. */
  attributes?: HTMLAttributes<HTMLElement>;
  showReload?: boolean;
  children?: ReactNode;
}

function messageFor(props: BasicFallbackProps): keyof typeof BASIC_TEXTS {
  // Both categories are failures to load something.
  if (props.category && globalThis.navigator?.onLine === false) return 'offline';
  if (props.circuitOpen || props.category === 'network') return 'unavailable';
  return props.category === 'chunk-load' ? 'newVersion' : 'general';
}

const button = (text: string, action: () => void): ReactElement => (
  <button type="button" onClick={() => action()}>
    {text}
  </button>
);

/**
 * `DefaultErrorFallback` without its settings. A boundary shows this directly, so an app that
 * configures nothing ships none of the code for links, translations and stacks.
 */
export function BasicFallback(props: BasicFallbackProps): ReactElement {
  const attemptsBeforeSupport = 2;
  const message = messageFor(props);
  const { texts = BASIC_TEXTS, showReload = message === 'newVersion' } = props;
  return (
    <div ref={useFocusHandover()} role="alert" style={panelStyle} {...props.attributes}>
      <strong>{texts[message]}</strong>
      {props.attempt! >= attemptsBeforeSupport && texts.contactSupport}
      {props.resetErrorBoundary &&
        !props.circuitOpen &&
        button(texts.tryAgain, props.resetErrorBoundary)}
      {showReload && button(texts.reload, () => location.reload())}
      {props.eventId && (
        <small>
          {texts.eventId} <bdi>{props.eventId}</bdi>
        </small>
      )}
      {props.children}
      {/* Bundlers drop this from production builds; a page without a bundler has no `process`. */}
      {attempt(
        () =>
          process.env.NODE_ENV !== 'production' && !props.attributes && <ErrorDetails {...props} />,
      )}
    </div>
  );
}
