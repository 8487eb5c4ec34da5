import { ServiceDownError } from '../../errors.ts';
import { fetchOutbound } from '../../outbound.ts';
import { readAtMost } from '../form.ts';

const timeoutMs = 10_000;
/** Room for several thousand groups, or for a photo. */
export const largestAnswer = 524_288;

/** `fetch` for a sign-in server. No answer, half an answer, too long a one and a 5xx are all an outage. */
export async function askServer(url: string, init: RequestInit = {}): Promise<Response> {
  try {
    const response = await fetchOutbound(url, { ...init, signal: AbortSignal.timeout(timeoutMs) });
    const body = await readAtMost(response.body, largestAnswer);
    const endpoint = url.split('?')[0];
    if (!body) {
      await response.body?.cancel();
      throw new Error(`${endpoint} answered more than ${largestAnswer} bytes.`);
    }
    if (response.status >= 500 || response.status === 429) throw new Error(`${endpoint} answered ${response.status}.`);
    return new Response(body.length ? body : null, response);
  } catch (error) {
    throw new ServiceDownError('sign-in', error);
  }
}
