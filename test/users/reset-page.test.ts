import { describeWith, findProgram } from '../support/needs.js';
import { useSite } from '../support/site.js';
import { ASK_RESET, codeOf, linkIn, signIn, takeMails } from './client.js';

const executablePath = findProgram('chromium') ?? findProgram('chromium-browser');

describeWith('Chromium', executablePath)('the reset page', () => {
  const site = useSite('harbor');

  test("a reset mail's link leads to a page that sets the password, once", async () => {
    await site.data(ASK_RESET, { username: 'editor1' });
    const link = linkIn((await takeMails(site))[0]);
    const { url } = await site.serve();
    const { chromium } = await import('playwright-core');
    const browser = await chromium.launch({ executablePath });
    try {
      const page = await browser.newPage();
      for (const outcome of ['Your password is set', 'wrong, used or expired']) {
        await page.goto(url + link.pathname + link.search);
        await page.getByLabel('New password').fill('chosen in a browser');
        await page.getByRole('button').click();
        await page.getByText(outcome).waitFor();
      }
    } finally {
      await browser.close();
    }
    expect(codeOf(await signIn(site, 'editor1', 'chosen in a browser'))).toBeUndefined();
  });
});
