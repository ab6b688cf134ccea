import { runService } from '@redress/service-kit';
import { dsoServer } from './service.js';

await runService(dsoServer);
