// Saves a picture of the page as it opens. Usage: node screenshot.js FILE [WIDTH HEIGHT]
import { PAGE, launch, settled } from "./tests/browser.js";

const [path, width = 1440, height = 900] = process.argv.slice(2);
const browser = await launch();
try {
  const viewport = { width: Number(width), height: Number(height) };
  const page = await browser.newPage({ viewport });
  await page.goto(PAGE);
  await settled(page);
  await page.screenshot({ path, fullPage: true });
} finally {
  await browser.close();
}
