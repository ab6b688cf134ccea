import { createStore } from '../ui/store.js';

const key = 'redress-desktop-notifications';

function stateNow() {
  if (!isSecureContext || !('Notification' in window)) return 'unavailable';
  if (Notification.permission === 'denied') return 'blocked';
  return Notification.permission === 'granted' && localStorage.getItem(key) === 'on' ? 'on' : 'off';
}

export const desktopNotices = createStore<ReturnType<typeof stateNow>>(stateNow());

export async function turnDesktopNotices(on: boolean): Promise<void> {
  if (on) await Notification.requestPermission();
  localStorage.setItem(key, on ? 'on' : 'off');
  desktopNotices.set(stateNow());
}

/** Every tab hears of a notification, and the tag makes them show one between them. */
export function showOnDesktop(notice: { title: string; body: string; tag: string }, onClick: () => void): void {
  if (stateNow() !== 'on') return;
  try {
    const shown = new Notification(notice.title, notice);
    shown.onclick = () => {
      focus();
      shown.close();
      onClick();
    };
  } catch {
    // Phones grant the permission and then refuse pages that have no service worker. The inbox still has it.
  }
}
