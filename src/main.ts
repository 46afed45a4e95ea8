// The site's entry: `/?bench` is the benchmark, and any other address is the app.
if (new URLSearchParams(location.search).has('bench')) {
  void import('./bench/page.ts').then(({ startBench }) => startBench());
} else {
  void import('./app/app.ts').then(({ startApp }) => startApp());
}
