import type { Surroundings, User } from '../../native-shims/surroundings.js';

export {
  UNKNOWN_SURROUNDINGS,
  type Location,
  type Membership,
  type Partition,
  type StorageArray,
  type Surroundings,
  type User,
} from '../../native-shims/surroundings.js';

const running = (users: User[]) => users.filter(({ state }) => state !== 'inactive').length;

/** Without multipathing, what uses a drive holds only one of the paths to it. */
export const usersOverPaths = (paths: Surroundings[]): User[] =>
  paths.map(({ usedBy }) => usedBy).sort((a, b) => running(b) - running(a))[0] ?? [];
