import type { Option } from 'commander';
import type { Invocation } from '../runtime.js';

export interface CommandDefinition {
  name: string;
  group: string;
  summary: string;
  /** Said after the summary, in the command's own help. */
  details?: string;
  operands: string;
  options: () => Option[];
  examples: string[];
  /** Resolves to the exit status. */
  run(invocation: Invocation): Promise<number>;
}

export const GROUPS = {
  core: 'What other tools skip:',
  drive: 'The whole drive:',
  health: 'Monitoring:',
  files: 'Saving and comparing:',
};
