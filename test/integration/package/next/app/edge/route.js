import { conform } from '../../conformance.mjs';

export const runtime = 'edge';
export const GET = async () => Response.json(await conform());
