// Prometheus metrics, at /metrics. docs/metrics.md describes them.
import { z } from 'zod';
import { rangeSchema } from '../../auth/addresses.ts';
import { takenPath, type Feature } from '../feature.ts';

export interface MetricsConfig {
  /** `true` serves them to this machine alone, and `allow` to these addresses or CIDR ranges. */
  metrics?: boolean | { allow: string[] };
}

const loopback = ['127.0.0.0/8', '::1'];

export const metrics: Feature<MetricsConfig> = {
  config: { metrics: z.union([z.boolean(), z.strictObject({ allow: z.array(rangeSchema).min(1) })]).optional() },
  problems: (settings) => (settings.metrics ? takenPath(settings.steps, 'metrics') : []),
  load({ metrics: given }) {
    if (!given) return undefined;
    return import('./loaded.ts').then(({ loadMetrics }) => loadMetrics(given === true ? loopback : given.allow));
  },
};
