import { UsageError } from '../../common/failure.js';
import { plural } from '../../common/text.js';
import { abilitiesOf } from '../../drive/medium.js';
import { formatCapture } from '../../formats/capture.js';
import { redact, REDACTED } from '../../formats/redact.js';
import { driveDocument } from '../../output/document.js';
import { hasData, type Report } from '../../report/report.js';
import { STREAM_SECTIONS } from '../../sections/registry.js';
import { readTarget } from '../../sources/read.js';
import { EXIT } from '../exit-status.js';
import type { Invocation } from '../runtime.js';
import { complainOf, exitStatusOf, requestFor, withoutSkipped } from './read-reports.js';
import { save } from './save.js';

export async function capture(invocation: Invocation): Promise<number> {
  const { operands, options, runtime, environment } = invocation;
  const { output = '-' } = options;
  if (output === '-' && options.json)
    throw new UsageError('With -o - the capture itself is the output; leave out --json.');
  const sections = [...withoutSkipped(invocation), ...(options.streamErrors ? STREAM_SECTIONS : [])];
  const { report, capture: recorded } = await readTarget(
    { source: operands[0] ?? '' },
    requestFor(invocation, { sections }),
    environment,
  );
  const { whole, bytes, noun } = abilitiesOf(report);
  if (!whole) {
    throw new UsageError(
      `A capture is made from a drive or from another capture, and this is a ${noun}${bytes ? '' : ", which has none of the drive's bytes"}.`,
    );
  }

  // An adapter's refusals are worth keeping for a bug report. A drive that was never reached must not cost an older file.
  const kept = recorded && (report.status === 'blocked' || hasData(report)) ? recorded : null;
  const text = kept && formatCapture(options.redact ? redact(kept) : kept);
  if (text && output === '-') runtime.stdout.write(text);
  else if (text) save(output, text);

  if (options.json)
    invocation.printJson({ drives: [options.redact ? statusOnly(report) : driveDocument(report)] });
  else {
    if (kept && output !== '-') {
      const kind = [kept.simulated && 'simulated', options.redact && 'redacted'].filter(Boolean).join(', ');
      await invocation.printPage((page) =>
        page.say(
          `Saved ${plural(kept.exchanges.length, 'command')} from ${report.source} to ${output}${kind && ` (${kind})`}.`,
        ),
      );
    }
    complainOf(invocation, [report], kept ? 'unless lacking' : 'always');
    if (!kept) invocation.complain('No capture was written.');
  }
  return kept ? exitStatusOf([report]) : EXIT.unread;
}

/** The sections would repeat the identifiers that the user has asked to be rid of. */
const statusOnly = (report: Report) =>
  driveDocument({ ...report, source: REDACTED, identity: null, sections: {} });
