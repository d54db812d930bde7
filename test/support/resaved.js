const lines = (change) => (text) => text.split('\n').map(change).join('\n');
const crlf = (text) => text.replaceAll('\n', '\r\n');
const utf16 = (text) => Buffer.from(text, 'utf16le');

/** RFC 2045, 6.7. */
export const quotedPrintable = (text) =>
  Buffer.from(text)
    .toString('latin1')
    .replace(/[^\n -<>-~]| $/gm, (it) => `=${Buffer.from(it, 'latin1').toString('hex').toUpperCase()}`)
    .replace(/^.{77,}$/gm, softlyBroken);

function softlyBroken(line) {
  if (line.length <= 76) return line;
  const head = line.slice(0, 75).replace(/=.?$/, '');
  return `${head}=\n${softlyBroken(line.slice(head.length))}`;
}

/** The ways in which a pasted or redirected dump reaches its reader. */
export const RESAVED = {
  'UTF-16 from PowerShell': (text) => utf16(`\ufeff${crlf(text)}`),
  'UTF-16 without a mark': utf16,
  'big-endian UTF-16': (text) => utf16(`\ufeff${text}`).swap16(),
  'a byte order mark': (text) => `\ufeff${text}`,
  CRLF: crlf,
  'no final newline': (text) => text.trimEnd(),
  'upper case': (text) => text.toUpperCase(),
  'lower case': (text) => text.toLowerCase(),
  'non-breaking spaces': (text) => text.replaceAll(' ', '\u00a0'),
  'non-breaking spaces in Latin-1': (text) => Buffer.from(text.replaceAll(' ', '\u00a0'), 'latin1'),
  'quoted in a reply': lines((line) => `> ${line}`),
  'quoted twice': lines((line) => `>> ${line}`),
  indented: lines((line) => `    ${line}`),
  'double-spaced': lines((line) => `${line}\n`),
  'quoted-printable': (text) => crlf(quotedPrintable(text)),
  'a code fence': (text) => `\`\`\`text\n${text}\n\`\`\`\n`,
  'forum tags': (text) => `[code]${text.trimEnd()}[/code]`,
  'prompts and prose': (text) =>
    `Hi all, a bad day: 1 of 12 drives fell off.\nadd\nroot@nas:~# cat saved.txt\n${text}\nroot@nas:~# \nBe a pal and decode it? Thanks\n2026\n`,
};

/** The same for a report, which does not depend on its columns as a dump may. */
export const RESAVED_REPORT = {
  ...RESAVED,
  'blanks collapsed by a forum': (text) => text.replace(/[ \t]+/g, ' ').replace(/^ /gm, ''),
  'blanks as HTML': (text) => text.replaceAll('  ', '&nbsp; '),
  'quoted, then quoted-printable': (text) => quotedPrintable(RESAVED['quoted in a reply'](text)),
};
