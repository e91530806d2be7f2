// The entry of a worker thread. It lies outside the core, which knows no built-in.
import { serve } from './batch/thread.js';
import { BUILT_INS } from './plugins/index.js';

export default serve(BUILT_INS);
