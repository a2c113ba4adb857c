import { attempt, categorizeLoadFailure } from '@firebreak/core';
import { createElement, type ReactElement, type ReactNode } from 'react';
import type { FallbackProps } from '../boundary/types';
import { summarize } from '../thrown';
import { BasicFallback } from './BasicFallback';
import { ErrorDetails } from './ErrorDetails';
import { useSettings, type FallbackSettings } from './settings';
import { panelStyle } from './styles';

export interface DefaultErrorFallbackProps extends Partial<FallbackProps>, FallbackSettings {
  /** Offers "Reload". Default: only when a new version of the app is the likely cause. */
  showReload?: boolean;
  /** Shown under the buttons: a `FeedbackForm`, for example. */
  children?: ReactNode;
}

/** What a boundary shows when it is given no fallback. */
export function DefaultErrorFallback(props: DefaultErrorFallbackProps): ReactElement {
  const { error, eventId, category = categorizeLoadFailure(summarize(error)) } = props;
  const settings = useSettings(props);
  const { texts, lang, dir, minHeight, reportUrl } = settings;
  const { showDetails = attempt(() => process.env.NODE_ENV !== 'production') } = settings;
  const attributes = {
    lang,
    dir,
    style: { ...panelStyle, placeContent: 'center', boxSizing: 'border-box' as const, minHeight },
  };

  return (
    <BasicFallback {...props} category={category} texts={texts} attributes={attributes}>
      {reportUrl && (
        <a
          href={typeof reportUrl === 'function' ? reportUrl({ error, eventId }) : reportUrl}
          style={{ color: 'inherit' }}
        >
          {texts.reportIssue}
        </a>
      )}
      {props.children}
      {showDetails && <ErrorDetails {...props} />}
    </BasicFallback>
  );
}
