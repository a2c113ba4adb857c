import { captureException, type Tags } from '@firebreak/core';
import { createElement, useEffect, type ComponentType, type FunctionComponent } from 'react';
import { pagesTwinKey } from '../pages-twin';

type GetInitialProps = (context: never) => object | Promise<object>;

interface ErrorContext {
  err?: unknown;
}

let hasReportedTwin = false;

/** What the browser is given for the server's error. In production it says only "500". */
const serversError = (): unknown =>
  (globalThis as { __NEXT_DATA__?: { err?: unknown } }).__NEXT_DATA__?.err;

function report(error: unknown, tags?: Tags): void {
  captureException(error, { source: 'boundary', boundary: '_error', pageBroken: true, tags });
}

/** For the Pages Router's `_error`: makes an error page report what it is shown for. */
export function withErrorReport<Props extends object>(
  Page: ComponentType<Props> & { getInitialProps?: GetInitialProps },
): FunctionComponent<Props> & { getInitialProps: (context: ErrorContext) => Promise<object> } {
  function ReportingErrorPage(props: Props) {
    const { firebreakTwin: twin } = props as { firebreakTwin?: string };
    useEffect(() => {
      if (!twin || hasReportedTwin) return;
      hasReportedTwin = true;
      report(serversError(), { twin });
    }, [twin]);
    return <Page {...props} />;
  }

  async function getInitialProps(context: ErrorContext): Promise<object> {
    const { err } = context;
    const isOnServer = typeof document === 'undefined';
    if (err && !isOnServer && err !== serversError()) report(err);
    const props = await Page.getInitialProps?.(context as never);
    // `onRequestError` reports the server's side, under the same key.
    return { ...props, ...(Boolean(err) && isOnServer && { firebreakTwin: pagesTwinKey(err) }) };
  }

  return Object.assign(ReportingErrorPage, { getInitialProps });
}
