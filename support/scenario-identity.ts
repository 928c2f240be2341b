export { identify } from '../src/recordings/identity';
