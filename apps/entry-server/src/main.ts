import { runService } from '@redress/service-kit';
import { entryServer } from './service.js';

await runService(entryServer);
