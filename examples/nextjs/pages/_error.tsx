import { withErrorReport } from 'firebreak/next/client';
import NextError from 'next/error';

export default withErrorReport(NextError);
