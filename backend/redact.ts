// Error messages quote what they were given: a command line, an address, a whole request. This makes one fit for a log.

const mark = '[hidden]';
const longestText = 2000;
/** A shorter secret occurs in too many words, and the gaps that hiding it leaves would give it away. */
const shortestSecret = 4;

const patterns: [RegExp, string][] = [
  [/;base64,[\w+/=%-]+/g, `;base64,${mark}`],
  // What `Keys.seal` makes, such as the token of a status link; and JSON Web Tokens.
  [/\b(v1\.[\w-]{30,}|eyJ[\w-]{8,}\.[\w.-]+)/g, mark],
  [/(:\/\/[^\s/:@]*:)[^\s/]*@/g, `$1${mark}@`],
  [/([?&][\w.-]+=)[^\s&"'<>)]+/g, `$1${mark}`],
  // A request's id can be the key to a step. Its start is enough to find it.
  [/\b([0-9a-f]{8})(-[0-9a-f]{4}){3}-[0-9a-f]{12}\b/g, '$1…'],
];

function spellingsOf(secret: string): string[] {
  return [secret, JSON.stringify(secret).slice(1, -1), encodeURIComponent(Buffer.from(secret).toString())];
}

/** The start of the text, without its secrets. One that the cut would split is hidden too. */
function startWithout(text: string, secrets: readonly string[]): string {
  const isSecret = new Uint8Array(Math.min(text.length, longestText));
  // A caller can send megabytes as a password, and no spelling is shorter than the secret itself.
  const possible = secrets.filter(({ length }) => length >= shortestSecret && length <= text.length);
  for (const spelling of possible.flatMap(spellingsOf)) {
    const reach = text.slice(0, longestText + spelling.length - 1);
    for (let at = reach.indexOf(spelling); at >= 0; at = reach.indexOf(spelling, at + spelling.length)) {
      isSecret.fill(1, at, at + spelling.length);
    }
  }
  let start = '';
  isSecret.forEach((hidden, at) => (start += !hidden ? text[at] : isSecret[at - 1] ? '' : mark));
  return start;
}

export function redact(text: string, secrets: readonly string[] = []): string {
  const short = startWithout(text, secrets) + (text.length > longestText ? '…' : '');
  return patterns.reduce((rest, [pattern, replacement]) => rest.replace(pattern, replacement), short);
}
