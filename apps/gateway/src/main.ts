import { runService } from '@redress/service-kit';
import { gateway } from './service.js';

await runService(gateway);
