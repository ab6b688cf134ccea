import { runService } from '@redress/service-kit';
import { eventDaemon } from './service.js';

await runService(eventDaemon);
