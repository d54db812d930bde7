export {
  UNKNOWN_SURROUNDINGS,
  type Location,
  type Partition,
  type Surroundings,
  type User,
} from '../../native-shims/surroundings.js';
