type SessionType = "playback" | "play-and-record";

/** Safari's audio session. Unless it is told what the sound is for, an iPhone's silent switch mutes WebAudio. */
const session = () => (navigator as Navigator & { audioSession?: { type: SessionType | "auto" } }).audioSession;

export function setAudioSession(type: SessionType) {
  const found = session();
  if (found) found.type = type;
}

/** A context that is heard on a silenced phone too. It leaves a session that records as it is. */
export function audibleContext(options?: AudioContextOptions) {
  if (session()?.type === "auto") setAudioSession("playback");
  return new AudioContext(options);
}
