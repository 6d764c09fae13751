import { audibleContext } from "../../../devices/audio/session";
import { once } from "../../../state/once";

/** Well above the two tones of a page, so that one phone's beep does not spoil another's reception. */
const PITCH_HZ = 3520;
const VOLUME = 0.15;
const BEEPS = 3;
const BEEP_SECONDS = 0.12;
const PERIOD_SECONDS = 0.2;
const FADE_SECONDS = 0.005;

const beeper = once(() => audibleContext());

/** Call it during a click: browsers keep any other sound muted. */
export function wakeBeeper() {
  const context = beeper();
  void context.resume();
  return context;
}

export function beep() {
  const audio = wakeBeeper();
  const tone = new OscillatorNode(audio, { frequency: PITCH_HZ });
  const volume = new GainNode(audio, { gain: 0 });
  for (let index = 0; index < BEEPS; index++) {
    const start = audio.currentTime + index * PERIOD_SECONDS;
    volume.gain.setTargetAtTime(VOLUME, start, FADE_SECONDS).setTargetAtTime(0, start + BEEP_SECONDS, FADE_SECONDS);
  }
  tone.connect(volume).connect(audio.destination);
  tone.onended = () => volume.disconnect();
  tone.start();
  tone.stop(audio.currentTime + BEEPS * PERIOD_SECONDS);
}
