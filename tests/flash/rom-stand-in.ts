// Stands in for an ESP32's serial bootloader, and for the stub that esptool runs on it.
import { createHash } from 'node:crypto';
import { inflateSync } from 'node:zlib';

const SECTOR_BYTES = 4096;
const ROM_BAUD = 115_200;
const CHIP_MAGIC_REGISTER = 0x4000_1000;
const EFUSE_WORD_3 = 0x3ff5_a00c;
const SPI_COMMAND_REGISTER = 0x3ff4_2000;
const SPI_DATA_REGISTER = 0x3ff4_2080;
const OP = {
  memBegin: 0x05,
  memEnd: 0x06,
  memData: 0x07,
  sync: 0x08,
  writeRegister: 0x09,
  readRegister: 0x0a,
  changeBaud: 0x0f,
  deflateBegin: 0x10,
  deflateData: 0x11,
  deflateEnd: 0x12,
  md5: 0x13,
  readFlash: 0xd2,
};
const INVALID_MESSAGE = 0x05;
const BAD_CHECKSUM = 0x07;

const md5 = (bytes: Uint8Array) => createHash('md5').update(bytes).digest();

export interface ChipOptions {
  magic?: number;
  efuseWord3?: number;
  flashBytes?: number;
  /** The lowest bit of this byte of flash will not program. */
  stuckAddress?: number;
  /** esptool-js allows for both kinds of refusal, and reopens the port after this one. */
  namesUnknownOps?: boolean;
}

export class RomStandIn {
  readonly flash: Buffer;
  baudRate = ROM_BAUD;
  blocksWritten = 0;
  private stubRunning = false;
  private readonly registers = new Map<number, number>();
  private packet: number[] = [];
  private upload = { address: 0, bytes: 0, blocks: 0, received: [] as Buffer[] };

  constructor(
    private readonly send: (bytes: Uint8Array) => void,
    private readonly options: ChipOptions = {},
  ) {
    this.flash = Buffer.alloc(options.flashBytes ?? 4 << 20, 0xff);
    this.registers.set(CHIP_MAGIC_REGISTER, options.magic ?? 0x00f0_1d83);
    this.registers.set(EFUSE_WORD_3, options.efuseWord3 ?? 0xa200);
  }

  reset() {
    this.stubRunning = false;
    this.baudRate = ROM_BAUD;
    this.packet = [];
  }

  receive(bytes: Uint8Array) {
    for (const byte of bytes) {
      if (byte !== 0xc0) {
        this.packet.push(byte);
        continue;
      }
      const text = Buffer.from(this.packet.splice(0)).toString('latin1');
      const packet = Buffer.from(
        text.replaceAll('\xdb\xdc', '\xc0').replaceAll('\xdb\xdd', '\xdb'),
        'latin1',
      );
      if (packet.length >= 8 && packet[0] === 0 && packet.readUInt16LE(2) === packet.length - 8) {
        this.execute(packet[1], packet.subarray(8), packet[4]);
      }
    }
  }

  private execute(op: number, data: Buffer, checksum: number) {
    const word = (index: number) => data.readUInt32LE(4 * index);
    const block = data.subarray(16);
    const carriesData = op === OP.memData || op === OP.deflateData;
    if (carriesData && block.reduce((sum, byte) => sum ^ byte, 0xef) !== checksum) {
      return this.reply(op, { error: BAD_CHECKSUM });
    }
    switch (op) {
      case OP.sync:
        for (let i = 0; i < 8; i++) this.reply(op, { value: this.stubRunning ? 0 : 0x2012_0707 });
        return;
      case OP.readRegister:
        return this.reply(op, { value: this.registers.get(word(0)) });
      case OP.writeRegister:
        // The only SPI command in use reads the flash chip's id, whose top byte is its size.
        if (word(0) !== SPI_COMMAND_REGISTER) this.registers.set(word(0), word(1));
        else this.registers.set(SPI_DATA_REGISTER, (Math.log2(this.flash.length) << 16) | 0x40ef);
        return this.reply(op);
      case OP.memBegin:
      case OP.memData:
      case OP.deflateEnd:
        return this.reply(op);
      case OP.memEnd:
        this.reply(op);
        this.stubRunning = true;
        return this.sendPacket(Buffer.from('OHAI'));
      case OP.changeBaud:
        this.reply(op);
        this.baudRate = word(0);
        return;
      case OP.deflateBegin:
        this.upload = { bytes: word(0), blocks: word(1), address: word(3), received: [] };
        this.flash.fill(0xff, word(3), SECTOR_BYTES * Math.ceil((word(3) + word(0)) / SECTOR_BYTES));
        return this.reply(op);
      case OP.deflateData:
        this.blocksWritten++;
        this.upload.received[word(1)] = block;
        if (word(1) === this.upload.blocks - 1) this.program();
        return this.reply(op);
      case OP.md5:
        return this.reply(op, { data: md5(this.flash.subarray(word(0), word(0) + word(1))) });
      case OP.readFlash: {
        const content = this.flash.subarray(word(0), word(0) + word(1));
        this.reply(op);
        for (let at = 0; at < content.length; at += word(2))
          this.sendPacket(content.subarray(at, at + word(2)));
        return this.sendPacket(md5(content));
      }
      default:
        return this.reply(this.options.namesUnknownOps ? op : OP.sync, { error: INVALID_MESSAGE });
    }
  }

  private program() {
    const { address, bytes, received } = this.upload;
    inflateSync(Buffer.concat(received))
      .subarray(0, bytes)
      .forEach(
        (byte, i) => (this.flash[address + i] &= byte | Number(address + i === this.options.stuckAddress)),
      );
  }

  private reply(op: number, { value = 0, data = Buffer.alloc(0), error = 0 } = {}) {
    const status = [error ? 1 : 0, error, ...(this.stubRunning ? [] : [0, 0])];
    const header = Buffer.from([1, op, data.length + status.length, 0, 0, 0, 0, 0]);
    header.writeUInt32LE(value, 4);
    this.sendPacket(Buffer.concat([header, data, Buffer.from(status)]));
  }

  private sendPacket(packet: Buffer) {
    const escaped = packet.toString('latin1').replaceAll('\xdb', '\xdb\xdd').replaceAll('\xc0', '\xdb\xdc');
    this.send(Buffer.from(`\xc0${escaped}\xc0`, 'latin1'));
  }
}
