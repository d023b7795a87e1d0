import { translations } from '../../lexicons.mjs';

export const GET = () => Response.json(translations());
