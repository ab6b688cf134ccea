import { runService } from '@redress/service-kit';
import { mailDaemonThat } from './service.js';

await runService(mailDaemonThat({ whenDone: () => process.kill(process.pid, 'SIGTERM') }));
