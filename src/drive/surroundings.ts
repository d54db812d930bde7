export {
  UNKNOWN_SURROUNDINGS,
  type Location,
  type Membership,
  type Partition,
  type Surroundings,
  type User,
} from '../../native-shims/surroundings.js';
