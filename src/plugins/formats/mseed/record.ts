export { viewOf } from '../shared/record.js';
