import { z } from 'zod';

// Zod tries `eval` when an object's schema is made, which a page's security policy forbids and reports.
if ('document' in globalThis) z.config({ jitless: true });
