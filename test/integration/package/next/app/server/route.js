import { conform } from '../../conformance.mjs';

export const GET = async () => Response.json(await conform());
