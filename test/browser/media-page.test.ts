import { createPost } from '../../src/content/write/save-post.js';
import { loadAttachment } from '../../src/media/attachment.js';
import { get, quarters, upload } from '../media/images.js';
import { describeWith, findProgram } from '../support/needs.js';
import { useSite } from '../support/site.js';

const executablePath = findProgram('chromium') ?? findProgram('chromium-browser');

describeWith('Chromium', executablePath)('the media library page', () => {
  const site = useSite('harbor');
  let browser, origin, page, trouble;

  beforeAll(async () => {
    const { chromium } = await import('playwright-core');
    ({ url: origin } = await site.serve());
    browser = await chromium.launch({ executablePath });
  });
  afterAll(() => browser?.close());

  beforeEach(async () => {
    page = await browser.newPage();
    trouble = [];
    page.on('pageerror', (error) => trouble.push(error.message));
    page.on(
      'console',
      (message) => /Content Security Policy|Trusted/.test(message.text()) && trouble.push(message.text()),
    );
    page.on('request', (request) => request.url().startsWith(origin) || trouble.push(request.url()));
    await page.goto(`${origin}/admin/media`);
  });
  afterEach(async () => {
    await page.close();
    expect(trouble).toEqual([]);
  });

  const button = (name) => page.getByRole('button', { name, exact: typeof name === 'string' });
  const titles = () =>
    page
      .locator('.card strong')
      .allTextContents()
      .then((list) => [...list]);
  const picture = () => quarters(400, 300).png().toBuffer();
  const shows = (text) => page.getByText(text).first().waitFor();

  async function signIn(username, password = `${username}-fixture-password`) {
    await page.getByLabel('Username or email').fill(username);
    await page.getByRole('textbox', { name: 'Password' }).fill(password);
    await page.keyboard.press('Enter');
  }
  async function enter() {
    await page.getByRole('radio', { name: 'Token' }).check();
    await page.getByLabel('Access token').fill(await site.token('admin'));
    await page.keyboard.press('Enter');
    await page.locator('.card').first().waitFor();
  }

  test('signs in by password, says why when it cannot, and signs out', async () => {
    await signIn('admin', 'wrong');
    expect(await page.getByRole('alert').textContent()).toMatch(/password/i);
    await signIn('contributor1');
    await shows('may not use the media library');
    await signIn('admin');
    await page.waitForFunction(() => document.querySelector('.card img')?.naturalWidth > 0);
    await page.reload();
    await button('Sign out').click();
    await shows('Sign in to the media library');
    expect(await page.evaluate(() => sessionStorage.length)).toBe(0);
  });

  test('renews a refused access token, and asks to sign in when it cannot', async () => {
    const spoil = (key) =>
      page.evaluate((name) => {
        const session = JSON.parse(sessionStorage.getItem('pressgate.session'));
        sessionStorage.setItem('pressgate.session', JSON.stringify({ ...session, authToken: 'old', [name]: 'old' }));
      }, key);
    await signIn('admin');
    await shows('Rope');
    await spoil('authToken');
    await page.reload();
    await shows('Rope');
    await spoil('refreshToken');
    await page.reload();
    await shows('Sign in to the media library');
  });

  test('searches, filters to unused media, and shows a title as text', async () => {
    await upload(site, await picture(), 'spare.png', { title: 'Spare &lt;img src=x&gt;' });
    await enter();
    await page.getByLabel('Search media').fill('lighthouse');
    await shows(/^1 item$/);
    expect(await titles()).toEqual(['Lighthouse']);
    await page.getByLabel('Search media').fill('zeppelin');
    await shows('Nothing matches “zeppelin”');
    await page.getByLabel('Search media').fill('');
    await page.getByRole('radio', { name: 'Unused' }).check();
    await shows('that nothing uses');
    expect(await titles()).toContain('Spare <img src=x>');
    expect(await titles()).not.toContain('Lighthouse');
  });

  test('uploads dropped files with progress, and names the cause of a refusal', async () => {
    await enter();
    let release;
    const held = new Promise((resolve) => (release = resolve));
    await page.route('**/graphql', (route) => held.then(() => route.continue()));
    const dataTransfer = await page.evaluateHandle(
      (bytes) => {
        const transfer = new DataTransfer();
        transfer.items.add(new File([new Uint8Array(bytes)], 'Dropped in.png'));
        transfer.items.add(new File(['<svg/>'], 'logo.svg'));
        return transfer;
      },
      [...(await picture())],
    );
    await page.dispatchEvent('main', 'dragover', { dataTransfer });
    await shows('Drop to upload');
    await page.dispatchEvent('main', 'drop', { dataTransfer });
    await page.getByRole('progressbar', { name: 'Progress of Dropped in.png' }).waitFor();
    release();
    await button(/^Dropped in/).waitFor();
    await shows('SVG, HTML and scripts are refused');
    expect(await page.getByRole('progressbar').count()).toBe(0);
  });

  test('shows uses and saves alt text by keyboard alone, and gives the focus back', async () => {
    const { databaseId } = await upload(site, await picture(), 'Keyboard.png');
    await createPost(site.system(), 'post', { title: 'Typed up', featuredImageId: databaseId });
    await enter();
    const focused = () => page.evaluate(() => document.activeElement.textContent);
    for (let tabs = 0; tabs < 20 && !(await focused()).startsWith('Keyboard'); tabs++) await page.keyboard.press('Tab');
    await page.keyboard.press('Enter');
    await shows('Used in 1 place');
    expect(await page.locator('dialog .rows').textContent()).toBe('Typed upPost · Featured image');
    for (const key of ['Tab', 'Tab']) await page.keyboard.press(key);
    await page.keyboard.type('Four colours');
    for (const key of ['Tab', 'Enter']) await page.keyboard.press(key);
    await shows('Saved');
    await page.keyboard.press('Escape');
    expect(await focused()).toBe('Keyboard1 use');
    expect((await loadAttachment(site.system(), databaseId)).alt).toBe('Four colours');
  });

  test('previews what deleting a post would remove and keep, deletes it, and restores its image', async () => {
    const [own, shared] = [
      await upload(site, await picture(), 'Own.png'),
      await upload(site, await picture(), 'Shared.png'),
    ];
    const content = `<img src="${shared.mediaItemUrl}">`;
    await createPost(site.system(), 'post', {
      title: 'Doomed',
      status: 'publish',
      content,
      featuredImageId: own.databaseId,
    });
    await createPost(site.system(), 'post', { title: 'Survivor', featuredImageId: shared.databaseId });
    const status = async () => (await get(site, own.mediaItemUrl, { method: 'HEAD' })).status;
    await enter();
    await page.getByRole('link', { name: 'Deletion preview' }).click();
    await page.getByLabel('Search posts, pages and products').fill('doomed');
    await button(/^Doomed/).click();
    expect(await page.getByRole('region', { name: 'Would be removed' }).textContent()).toMatch(/Frees .*Own/);
    await page.getByRole('radio', { name: 'All unused images' }).check();
    await page.getByRole('region', { name: 'Would be kept' }).getByText('Survivor').waitFor();
    expect(await status()).toBe(200);

    await button('Delete permanently').click();
    await button('Delete').click();
    await shows('Deleted “Doomed” and 1 media item.');
    expect(await status()).toBe(404);
    await page.getByRole('link', { name: 'Recently deleted' }).click();
    await button('Restore Own').click();
    await shows('Nothing to restore');
    expect(await status()).toBe(200);
  });

  test('pages through a long library, and deletes an unused item once confirmed', async () => {
    for (let n = 0; n < 41; n++)
      await createPost(site.system(), 'attachment', { title: `Filler ${n}`, date: '2001-01-01 00:00:00' });
    await enter();
    await page.getByLabel('Search media').fill('filler');
    await shows(/^41 items$/);
    await button('Show more').click();
    await page.locator('.card').nth(40).click();
    await button('Delete this item').click();
    await button('Delete').click();
    await shows(/^40 items$/);
    expect(new Set(await titles()).size).toBe(40);
  });

  test('says when the server cannot be reached, and recovers', async () => {
    await enter();
    await page.context().setOffline(true);
    await page.getByLabel('Search media').fill('rope');
    await shows('The server cannot be reached');
    await page.context().setOffline(false);
    await button('Try again').click();
    await shows(/^1 item$/);
    expect(await titles()).toEqual(['Rope']);
  });

  test('fits a phone on every view', async () => {
    await page.setViewportSize({ width: 360, height: 700 });
    await enter();
    for (const name of ['Deletion preview', 'Recently deleted', 'Library']) {
      await page.getByRole('link', { name }).click();
      await page.waitForFunction(
        (title) => document.title.startsWith(title) && !document.querySelector('[aria-busy]'),
        name,
      );
      if (name === 'Deletion preview') await page.locator('.posts button').first().click();
      expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
    }
  });
});
