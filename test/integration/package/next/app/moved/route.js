import { redirect, unstable_rethrow } from 'next/navigation';
import { report } from 'reasonlog';

export function GET() {
  report.try(() => redirect('/there'), { rethrow: unstable_rethrow }).reportFatal();
  return new Response('not moved');
}
