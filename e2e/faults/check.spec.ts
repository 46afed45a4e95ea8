import { expect, test } from '@playwright/test';

/** Changes the text of shaders as the page loads them. The browser complains of them, so its console is not watched. */
async function openWith(page, changes) {
  await page.routeWebSocket(/./, () => {});
  for (const [shader, [right, wrong]] of Object.entries(changes)) {
    await page.route(`**/*wgsl:${shader}`, async (route) => {
      const response = await route.fetch();
      const text = await response.text();
      expect(text).toContain(right);
      await route.fulfill({ response, body: text.replace(right, wrong) });
    });
  }
  await page.goto(`${process.env.SITE_URL}?check`);
}

test('the check names a shader that does not compile, and the value that a wrong one gives', async ({
  page,
}) => {
  await openWith(page, {
    'flakes/advance': ['drag-fall.gravity', 'drag-2.0*fall.gravity'],
    'ground/press': ['@compute', 'const broken = lost; @compute'],
  });
  const row = (name) => page.getByRole('listitem').filter({ hasText: name });
  await expect(row('Flakes fall')).toContainText(
    /^FAIL.*the fall speed in m\/s is 1\.99\d, but should be 0\.9987/,
  );
  await expect(row('Particles are born')).toContainText(/^pass/);
  await expect(row('Snow lies')).toContainText(/^FAIL.*refused the shader ground\/press: line \d+: .*'lost'/);
  await expect(page.getByLabel('The report')).toHaveValue(/^FAIL {2}Snow lies.*ground\/press/m);
});

test('without WebGPU the check fails, and says why', async ({ page }) => {
  await page.addInitScript(() => delete Navigator.prototype.gpu);
  await openWith(page, {});
  await expect(page.getByRole('status')).toHaveText('16 of 16 checks failed.');
  await expect(page.getByLabel('The report')).toHaveValue(/This browser has no WebGPU.*Adapter: none/s);
});
