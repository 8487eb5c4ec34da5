import { contenders, type ContenderName } from './contenders.ts';

export interface Measure {
  title: string;
  unit: 'kB' | 'ms';
  samples: Map<ContenderName, number[]>;
  target?: { timesFloor: number; aheadOfPeers?: boolean };
}

export function median(values: number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1]! + sorted[sorted.length >> 1]!) / 2;
}

function figureOf({ samples }: Measure, name: ContenderName): number | undefined {
  return samples.has(name) ? median(samples.get(name)!) : undefined;
}

function shown(measure: Measure, name: ContenderName): string {
  const figure = figureOf(measure, name);
  if (figure === undefined) return '–';
  const digits = figure >= 100 ? 0 : figure >= 10 ? 1 : 2;
  return `${figure.toFixed(digits)} ${measure.unit}`;
}

export function table(head: string[], rows: string[][]): string {
  return [head, head.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n');
}

/** One row for each target of the measure: the figure, the target and whether it is met. */
function verdicts(measure: Measure, name: ContenderName): string[][] {
  const { target, samples } = measure;
  if (!target) return [];
  const ours = figureOf(measure, name)!;
  const row = (figure: string, wanted: string, isMet: boolean): string[] => [
    measure.title,
    contenders[name].title,
    figure,
    wanted,
    isMet ? 'met' : '**missed**',
  ];
  const ratio = ours / figureOf(measure, 'floor')!;
  const rows = [row(`${ratio.toFixed(2)} × floor`, `at most ${target.timesFloor} × floor`, ratio <= target.timesFloor)];
  const [best] = [...samples.keys()]
    .filter((one) => contenders[one].role === 'peer')
    .sort((a, b) => figureOf(measure, a)! - figureOf(measure, b)!);
  if (target.aheadOfPeers && best) {
    const toBest = ours / figureOf(measure, best)!;
    rows.push(row(`${toBest.toFixed(2)} × ${contenders[best].title}, the best`, 'ahead of every peer', toBest < 1));
  }
  return rows;
}

export function report(measures: Measure[], names: ContenderName[]): string {
  const figures = measures.map((measure) => [measure.title, ...names.map((name) => shown(measure, name))]);
  const ours = names.filter((name) => contenders[name].role === 'ours');
  return [
    table(['Median', ...names.map((name) => contenders[name].title)], figures),
    table(
      ['Measure', 'Of', 'Figure', 'Target', 'Result'],
      measures.flatMap((measure) => ours.flatMap((name) => verdicts(measure, name))),
    ),
  ].join('\n\n');
}
