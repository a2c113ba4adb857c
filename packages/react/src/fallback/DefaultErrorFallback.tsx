import { createElement, useContext, type ReactElement, type ReactNode } from 'react';
import type { FallbackProps } from '../boundary/types';
import { safely } from '../safely';
import { categoryOf, summarize } from '../thrown';
import { FallbackContext, mergeSettings, type FallbackSettings } from './settings';
import { controlStyle, panelStyle } from './styles';
import { useFocusHandover } from './useFocusHandover';

export interface DefaultErrorFallbackProps extends Partial<FallbackProps>, FallbackSettings {
  /** Offers "Reload". Default: only when a new version of the app is the likely cause. */
  showReload?: boolean;
  /** Shown under the buttons: a `FeedbackForm`, for example. */
  children?: ReactNode;
}

const ATTEMPTS_BEFORE_SUPPORT = 2;

function messageFor({ texts = {}, category, circuitOpen }: DefaultErrorFallbackProps): string {
  const needsNetwork = category === 'network' || category === 'chunk-load';
  if (needsNetwork && globalThis.navigator?.onLine === false) {
    return texts.offline ?? 'You are offline.';
  }
  if (circuitOpen || category === 'network') {
    return texts.unavailable ?? 'This is temporarily unavailable.';
  }
  if (needsNetwork) return texts.newVersion ?? 'A new version is available.';
  return texts.general ?? 'Something went wrong.';
}

const button = (text: string, onClick: () => void): ReactElement => (
  <button type="button" style={controlStyle} onClick={onClick}>
    {text}
  </button>
);

/** What a boundary shows when it is given no fallback. */
export function DefaultErrorFallback(own: DefaultErrorFallbackProps): ReactElement {
  const props = mergeSettings(useContext(FallbackContext), own);
  const { error, eventId, reportUrl, resetErrorBoundary, texts = {}, attempt = 0 } = props;
  const {
    category = categoryOf(error),
    showReload = category === 'chunk-load',
    showDetails = safely(() => process.env.NODE_ENV !== 'production'),
  } = props;

  return (
    <div
      ref={useFocusHandover()}
      role="alert"
      lang={props.lang}
      dir={props.dir}
      style={{ ...panelStyle, minHeight: props.minHeight }}
    >
      <strong>{messageFor({ ...props, category })}</strong>
      {attempt >= ATTEMPTS_BEFORE_SUPPORT && (
        <div>{texts.contactSupport ?? 'If this continues, contact support.'}</div>
      )}
      {resetErrorBoundary &&
        !props.circuitOpen &&
        button(texts.tryAgain ?? 'Try again', () => resetErrorBoundary())}
      {showReload && button(texts.reload ?? 'Reload', () => location.reload())}
      {reportUrl && (
        <a
          href={typeof reportUrl === 'function' ? reportUrl({ error, eventId }) : reportUrl}
          style={{ color: 'inherit' }}
        >
          {texts.reportIssue ?? 'Report issue'}
        </a>
      )}
      {props.children}
      {eventId && (
        <small>
          {texts.eventId ?? 'Error ID:'} <bdi>{eventId}</bdi>
        </small>
      )}
      {showDetails && (
        <details>
          <summary>{summarize(error)}</summary>
          <pre dir="ltr" style={{ whiteSpace: 'pre-wrap', textAlign: 'left' }}>
            {safely(() => (error as Error).stack?.toString())}
            {props.componentStack}
          </pre>
        </details>
      )}
    </div>
  );
}
