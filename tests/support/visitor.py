"""One person's browser tab."""

from playwright.sync_api import expect

from tests.support.harness import KEY, PATIENCE

PHONE = {"viewport": {"width": 375, "height": 700}, "has_touch": True}


class Visitor:
    def __init__(self, browser, origin, **device):
        device = {"viewport": {"width": 1400, "height": 900}, "timezone_id": "UTC", **device}
        self.origin, self.page = origin, browser.new_context(**device).new_page()
        self.errors, self.urls, self.expected_errors = [], [], ()
        self.page.set_default_timeout(PATIENCE * 1000)
        self.page.on("console", lambda message: message.type == "error" and self.errors.append(message.text))
        self.page.on("pageerror", lambda error: self.errors.append(error.stack))
        self.page.on("request", lambda request: self.urls.append(request.url))

    def complaints(self):
        errors = [error for error in self.errors if not any(part in error for part in self.expected_errors)]
        inside = (f"{self.origin}/", f"blob:{self.origin}/", "data:")
        return errors + [url for url in self.urls if not url.startswith(inside) or KEY in url]

    def sign_in(self, key=KEY):
        self.page.get_by_label("Key").fill(key)
        self.page.keyboard.press("Enter")
        expect(self.connection).to_have_text("Live")
        return self.settled()

    @property
    def connection(self):
        return self.page.locator(".connection")

    @property
    def dialog(self):
        return self.page.get_by_role("dialog").last

    def button(self, name):
        """The one in the uppermost dialog, if any is open."""
        return self.page.get_by_role("button", name=name, exact=True).last

    def click(self, *names):
        for name in names:
            self.button(name).click()

    @property
    def pages(self):
        return self.page.locator("nav a").all_text_contents()

    def go_to(self, name):
        if (menu := self.button("Menu")).is_visible():
            menu.click()
        self.page.get_by_role("navigation").get_by_role("link", name=name).click()
        expect(self.page.get_by_role("heading", level=1)).to_have_text(name)
        return self.settled()

    def settled(self):
        """Once all that the page shows has been read."""
        self.page.wait_for_selector("main[aria-busy=false]")
        return self

    def fill(self, within=None, **values):
        for label, value in values.items():
            field = (within or self.dialog).get_by_label(label.replace("_", " "), exact=True).last
            (field.select_option if field.evaluate("field => field.tagName") == "SELECT" else field.fill)(value)

    def submit(self, name):
        """Presses a button of the uppermost dialog, which must then close."""
        dialog = self.dialog.element_handle()
        self.button(name).click()
        dialog.wait_for_element_state("hidden")

    def close(self):
        self.submit("Close")

    def choose_file(self, table, text):
        self.button(f"Upload {table}").click()
        file = {"name": f"{table}.csv", "mimeType": "text/csv", "buffer": text.encode()}
        self.dialog.get_by_label("File", exact=True).set_input_files(file)

    def region(self, name):
        return self.page.get_by_role("region", name=name, exact=True)

    def block(self, request):
        """The request's shipment on the timeline."""
        return self.page.locator(f'.timeline .block[title^="{request}\\a "]')

    def row(self, text):
        return self.page.get_by_role("row").filter(has_text=text)
