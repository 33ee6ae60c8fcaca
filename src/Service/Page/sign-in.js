// Asks for the token whenever the service refuses a request for want of it.
import { access, post } from "./api.js";
import { byId, set } from "./dom.js";

export function offerSignIn(signedIn) {
  const form = byId("sign-in"), token = byId("token"), refusal = form.querySelector(".verdict");
  access.addEventListener("refused", () => ask(true));
  form.onsubmit = async event => {
    event.preventDefault();
    try {
      await post("api/login", { token: token.value });
      signedIn();
    } catch (fault) {
      set(refusal, { hidden: false, textContent: fault.message });
    }
  };

  function ask(needed) {
    if (form.hidden !== needed)
      return;
    form.hidden = !needed;
    document.body.classList.toggle("signed-out", needed);
    [token.value, refusal.hidden] = ["", true];
    if (needed)
      token.focus();
  }

  return { get needed() { return !form.hidden; }, dismiss: () => ask(false) };
}
