import { DeviceError, type FaultKind, isNamed } from "../fault";

/** Product ids of RTL2832U sticks by vendor, as in librtlsdr's udev rules: Realtek's own, then television sticks. */
const PRODUCTS: [vendorId: number, productIds: number[]][] = [
  [0x0bda, [0x2832, 0x2838]],
  [0x0413, [0x6680, 0x6f0f]],
  [0x0458, [0x707f]],
  [0x0ccd, [0x00a9, 0x00b3, 0x00b4, 0x00b5, 0x00b7, 0x00b8, 0x00b9, 0x00c0, 0x00c6, 0x00d3, 0x00d7, 0x00e0]],
  [0x1554, [0x5020]],
  [0x15f4, [0x0131, 0x0133]],
  [0x185b, [0x0620, 0x0650, 0x0680]],
  [0x1b80, [0xd393, 0xd394, 0xd395, 0xd397, 0xd398, 0xd39d, 0xd3a4, 0xd3a8, 0xd3af, 0xd3b0]],
  [0x1d19, [0x1101, 0x1102, 0x1103, 0x1104]],
  [0x1f4d, [0xa803, 0xb803, 0xc803, 0xd286, 0xd803]],
];

/** A device cannot be posted to a Worker, so the Worker finds it again by this. */
export interface DongleIdentity {
  model: string;
  /** Its place among the permitted devices of that model: most dongles have the same serial number. */
  twin: number;
}

function modelOf(device: USBDevice): string {
  return [device.vendorId, device.productId, device.productName, device.serialNumber].join("/");
}

export function isModel(device: USBDevice, identity: DongleIdentity): boolean {
  return modelOf(device) === identity.model;
}

async function twinsOf(model: string): Promise<USBDevice[]> {
  return (await navigator.usb.getDevices()).filter((device) => modelOf(device) === model);
}

/** Why this browser cannot reach a dongle at all, if it cannot. */
export function usbObstacle(): FaultKind | undefined {
  if (!isSecureContext) return "insecure-origin";
  return navigator.usb ? undefined : "no-webusb";
}

/** Shows the browser's device picker. It must be called during a click. */
export async function pickDongle(): Promise<DongleIdentity> {
  const obstacle = usbObstacle();
  if (obstacle) throw new DeviceError(obstacle);
  const filters = PRODUCTS.flatMap(([vendorId, ids]) => ids.map((productId) => ({ vendorId, productId })));
  const device = await navigator.usb.requestDevice({ filters }).catch((error: unknown) => {
    throw isNamed(error, "NotFoundError") ? new DeviceError("picker-cancelled") : error;
  });
  const model = modelOf(device);
  return { model, twin: Math.max(0, (await twinsOf(model)).indexOf(device)) };
}

export async function findDongle({ model, twin }: DongleIdentity): Promise<USBDevice | undefined> {
  return (await twinsOf(model))[twin];
}
