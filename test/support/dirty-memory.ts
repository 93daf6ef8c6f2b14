// Results skip their zero fill. Here that memory is always dirty, so a byte that is left unwritten shows.
const { allocUnsafeSlow } = Buffer;

Buffer.allocUnsafeSlow = (size) => {
  const memory = allocUnsafeSlow(size);
  return size < 2 ** 24 ? memory.fill(0xa5) : memory;
};
