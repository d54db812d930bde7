import { UsageError } from '../../common/failure.js';
import { listed } from '../../common/text.js';
import type { RawRequest } from '../../sections/reading.js';
import { RAW_STRUCTURES } from '../../sections/registry.js';
import type { Options } from '../options.js';
import type { Invocation } from '../runtime.js';
import { complainOf, exitStatusOf, readReports } from './read-reports.js';
import { printSections } from './show.js';

const ADDRESS = /^(?:0x)?([\da-f]{1,2})h?(?:[,/](?:0x)?([\da-f]{1,2})h?)?$/i;

function rawRequest(log: string, { page, pages, smart }: Options): RawRequest {
  const structure = RAW_STRUCTURES.find((name) => name === log);
  if (structure && (page ?? pages ?? smart) !== undefined)
    throw new UsageError('--page, --pages and --smart go with a log address, not with a name.');
  if (structure) return { structure };
  const [, address, subpage = '0'] = ADDRESS.exec(log) ?? [];
  if (!address)
    throw new UsageError(
      `"${log}" is not a log. Give an address in hex, as in 0x04, or ${listed(RAW_STRUCTURES, 'or')}.`,
    );
  return {
    address: parseInt(address, 16),
    subpage: parseInt(subpage, 16),
    access: smart ? 'smart' : null,
    first: page ?? 0,
    pages: pages ?? 1,
  };
}

export async function raw(invocation: Invocation): Promise<number> {
  const { options, runtime, operands } = invocation;
  const [source = '', log = ''] = operands;
  if (options.binary && runtime.stdout.isTerminal)
    throw new UsageError('Binary data would garble the terminal. Redirect it to a file.');
  const reports = await readReports(
    invocation,
    { sections: ['raw'], raw: rawRequest(log, options) },
    { sources: [source], single: true },
  );
  if (options.binary) {
    runtime.stdout.write(Buffer.from(reports[0]?.sections.raw?.data?.hex ?? '', 'hex'));
    complainOf(invocation, reports);
  } else await printSections(invocation, reports);
  return exitStatusOf(reports);
}
