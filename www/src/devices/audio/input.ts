import { DeviceError, isNamed } from "../fault";
import workletUrl from "./capture.worklet.ts?worker&url";
import { setAudioSession } from "./session";

export interface AudioDevice {
  id: string;
  label: string;
}

export interface AudioInput {
  audioDevice: AudioDevice;
  stop(): Promise<void>;
}

/** The browser names its inputs only once the user has allowed one. */
export async function audioDevices(): Promise<AudioDevice[]> {
  const devices = await navigator.mediaDevices.enumerateDevices();
  return devices
    .filter(({ kind, deviceId }) => kind === "audioinput" && deviceId)
    .map(({ deviceId, label }, index) => ({ id: deviceId, label: label || `Input ${index + 1}` }));
}

/** Asks for a microphone or line input, by default the system's. */
export async function requestAudio(deviceId: string | undefined): Promise<MediaStream> {
  if (!isSecureContext) throw new DeviceError("insecure-origin");
  // Each of these would take a pager signal for noise and remove it.
  const untouched = { echoCancellation: false, noiseSuppression: false, autoGainControl: false };
  try {
    const audio = { ...untouched, channelCount: { ideal: 2 }, ...(deviceId ? { deviceId: { exact: deviceId } } : {}) };
    setAudioSession("play-and-record");
    return await navigator.mediaDevices.getUserMedia({ audio });
  } catch (error) {
    if (isNamed(error, "NotAllowedError", "SecurityError")) throw new DeviceError("microphone-refused", error);
    // The input that was remembered may be gone.
    if (deviceId && !isNamed(error, "NotReadableError")) return requestAudio(undefined);
    throw new DeviceError(isNamed(error, "NotFoundError") ? "microphone-missing" : "microphone-busy", error);
  }
}

export function releaseAudio(stream: MediaStream): void {
  for (const track of stream.getTracks()) track.stop();
}

/** Feeds the stream's samples into `port`. */
export async function captureAudio(stream: MediaStream, port: MessagePort, onEnded: () => void): Promise<AudioInput> {
  const [track] = stream.getAudioTracks();
  if (track?.readyState !== "live") throw new DeviceError("microphone-lost");
  track.onended = onEnded;
  const context = new AudioContext();
  const stop = () => {
    releaseAudio(stream);
    return context.close();
  };
  try {
    await context.audioWorklet.addModule(workletUrl);
    const capture = new AudioWorkletNode(context, "capture");
    capture.port.postMessage(port, [port]);
    // The node's output is silent; some browsers run only what leads to the destination.
    context.createMediaStreamSource(stream).connect(capture).connect(context.destination);
    void context.resume();
    return { audioDevice: { id: track.getSettings().deviceId ?? "", label: track.label }, stop };
  } catch (error) {
    await stop();
    throw error;
  }
}
