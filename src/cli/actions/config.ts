import { existsSync } from 'node:fs';
import { devNull } from 'node:os';
import { dirname } from 'node:path';
import { reasonOf, UsageError } from '../../common/failure.js';
import { readRegularFile } from '../../common/files.js';
import { ConfigMistake, NO_CONFIG, type Config } from '../../health/settings.js';
import type { Invocation } from '../runtime.js';

export const configPath = ({ options, environment }: Invocation): string =>
  options.config ?? environment.host.defaultConfigFile();

/** The default file may be absent; one that the user names may not. */
export async function loadConfig(invocation: Invocation): Promise<Config> {
  const { options } = invocation;
  const { host } = invocation.environment;
  const path = configPath(invocation);
  // The null device is the usual way to ask for no configuration.
  if (options.config === undefined ? !existsSync(path) : path === devNull) return NO_CONFIG;
  let bytes: Buffer;
  try {
    // On Windows any user could have made that folder, and with it a file that silences every rule.
    if (options.config === undefined && dirname(path) === host.defaultStateDirectory())
      await host.securePrivateDirectory(dirname(path));
    bytes = readRegularFile(path);
  } catch (error) {
    throw new UsageError(`The configuration ${path} cannot be read: ${reasonOf(error)}.`);
  }
  return (await import('../../config/config-file.js')).parseConfig(path, bytes);
}

/** For the commands that go on without a faulty configuration, and must still leave its excluded drives alone. */
export async function exclusionsOf(invocation: Invocation): Promise<Config['drives']> {
  try {
    return (await loadConfig(invocation)).drives;
  } catch (error) {
    if (!(error instanceof UsageError)) throw error;
    return error instanceof ConfigMistake ? error.usable.drives : [];
  }
}
