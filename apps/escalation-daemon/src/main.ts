import { runService } from '@redress/service-kit';
import { escalationDaemon } from './service.js';

await runService(escalationDaemon);
