import { runService } from '@redress/service-kit';
import { ntserverd } from './service.js';

await runService(ntserverd);
