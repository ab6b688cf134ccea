import { Controller, Get } from '@nestjs/common';
import { bridgeDocument } from './bridge-document.js';
import { restDocument } from './rest-document.js';

/** The documents tell nothing of an install, so they need no token. Each is built on first use. */
@Controller('api/openapi')
export class OpenApiController {
  private restCache?: object;
  private bridgeCache?: object;

  @Get('rest.json')
  rest(): object {
    return (this.restCache ??= restDocument());
  }

  @Get('bridge.json')
  bridge(): object {
    return (this.bridgeCache ??= bridgeDocument());
  }
}
