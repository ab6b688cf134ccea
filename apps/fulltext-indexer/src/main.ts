import { runService } from '@redress/service-kit';
import { fulltextIndexer } from './service.js';

await runService(fulltextIndexer);
