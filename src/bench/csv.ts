import { frameTimeOf, type Run, singleFramesOf } from './results.ts';

function cell(value: string | number | boolean): string {
  if (typeof value === 'number')
    return String(Number.isInteger(value) ? value : Number(value.toPrecision(5)));
  // A leading apostrophe stops a spreadsheet from running text that starts like a formula.
  const text = String(value).replace(/^(?=\s*[=+\-@])/, "'");
  return /[",;\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

const HEADER =
  'machine,adapter,software,browser,width,height,workload,series,count,fps,median_ms,low_ms,high_ms,p95_ms,noisy,clock,samples,cpu_ms,upload_bytes,' +
  'date,single_median_ms,single_p99_ms,single_worst_ms';

export function resultsToCsv(runs: Run[]): string {
  const rows = runs.flatMap(({ machine, date, adapter, browser, size, workload, points }) =>
    points.map((point) => {
      const { median, low, high, p95, noisy, clock } = frameTimeOf(point);
      const setting = [
        machine,
        adapter.name,
        adapter.software,
        browser,
        ...size,
        workload,
        point.series,
        point.count,
      ];
      const figures = [
        1000 / median,
        median,
        low,
        high,
        p95,
        noisy,
        clock,
        point.batchMs.length,
        point.cpuMs,
        point.uploadBytes,
      ];
      const single = singleFramesOf(point);
      const singleFigures = single ? [single.median, single.p99, single.worst] : ['', '', ''];
      return [...setting, ...figures, date, ...singleFigures].map(cell).join(',');
    }),
  );
  return `${[HEADER, ...rows].join('\n')}\n`;
}
