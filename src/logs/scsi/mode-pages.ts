/** The reply to MODE SENSE (6) for the informational exceptions control page (1Ch). SPC-5. */
import { Failure } from '../../common/failure.js';
import type { Structure } from '../structure.js';

const EXCEPTIONS_CONTROL = 0x1c;
const HEADER = 4;

export const exceptionsControlPage: Structure<{ predictionOff: boolean }> = {
  title: 'Informational exceptions control page',
  order: 'be',
  partlyDecoded: true,
  decode(fields) {
    // Some drives send block descriptors though they were asked not to.
    const page = fields.part(HEADER + fields.uint(3, 1, 'Block descriptor length'), fields.length);
    if (page.bits(0, 1, [5, 0], 'Page code') !== EXCEPTIONS_CONTROL)
      throw new Failure('corrupt', 'the reply is another page');
    return { predictionOff: page.flag(2, 1, 3, 'Exception control disabled (DEXCPT)') };
  },
};
