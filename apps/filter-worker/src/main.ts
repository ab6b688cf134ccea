import { runService } from '@redress/service-kit';
import { filterWorker } from './service.js';

await runService(filterWorker);
