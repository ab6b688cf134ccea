import { runService } from '@redress/service-kit';
import { adminServer } from './service.js';

await runService(adminServer);
