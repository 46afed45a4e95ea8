// The site's entry: `/?bench` is the benchmark, `/?check` the check of a device, and any other address is the app.
const query = new URLSearchParams(location.search);
if (query.has('bench')) {
  void import('./bench/page/page.ts').then(({ startBench }) => startBench());
} else if (query.has('check')) {
  void import('./check/page.ts').then(({ startCheck }) => startCheck());
} else {
  void import('./app/app.ts').then(({ startApp }) => startApp());
}
