// SPDX-License-Identifier: MIT
pragma solidity ^0.8.0;

/// Uses the precompiles as applications do. Every result is logged and stored with the gas that is left,
/// so that one wrong byte or unit of gas changes both the receipt and the state root.
contract Checks {
    event Result(bool ok, bytes output, uint256 gasLeft);

    bytes32 public history;

    bytes constant BLS_TAG = "BLS_SIG_BLS12381G2_XMD:SHA-256_SSWU_RO_POP_";
    bytes constant BLS_P =
        hex"1a0111ea397fe69a4b1ba7b6434bacd764774b84f38512bf6730d2a0f6b0f6241eabfffeb153ffffb9feffffffffaaab";

    /// Records the signer of a personal message, or the zero address.
    function recover(bytes32 digest, uint8 v, bytes32 r, bytes32 s) external {
        bytes32 signed = keccak256(abi.encodePacked("\x19Ethereum Signed Message:\n32", digest));
        record(true, abi.encode(ecrecover(signed, v, r, s)));
    }

    /// Bitcoin's HASH160, of data that has been through IDENTITY.
    function hash160(bytes calldata data) external {
        record(true, abi.encodePacked(ripemd160(abi.encodePacked(sha256(run(0x04, data))))));
    }

    /// The last step of Groth16, on BN254: the public input goes into the G1 point of the first pair.
    function verifyPairing(bytes calldata base, bytes calldata point, uint256 input, bytes calldata rest) external {
        bytes memory sum = run(0x06, abi.encodePacked(base, run(0x07, abi.encodePacked(point, input))));
        record(true, run(0x08, abi.encodePacked(sum, rest)));
    }

    /// A BLS signature with the key in G1, as on the beacon chain.
    function verifyBls(bytes calldata key, bytes calldata minusG1, bytes calldata signature, bytes calldata message)
        external
    {
        record(true, run(0x0f, abi.encodePacked(key, hashToG2(message), minusG1, signature)));
    }

    function verifyP256(bytes calldata message, bytes calldata signature, bytes calldata key) external {
        record(true, run(0x100, abi.encodePacked(sha256(message), signature, key)));
    }

    function verifyOpening(bytes32 z, bytes32 y, bytes calldata commitment, bytes calldata proof) external {
        bytes32 versionedHash = bytes32((uint256(sha256(commitment)) & type(uint248).max) | (1 << 248));
        record(true, run(0x0a, abi.encodePacked(versionedHash, z, y, commitment, proof)));
    }

    /// Any call, with a failure recorded instead of passed on.
    function attempt(address target, uint256 gasLimit, bytes calldata input) external {
        (bool ok, bytes memory output) = target.staticcall{gas: gasLimit}(input);
        record(ok, output);
    }

    /// RFC 9380's hash_to_curve. The map clears the cofactor of each term, which commutes with the sum.
    function hashToG2(bytes calldata message) private view returns (bytes memory) {
        bytes32[8] memory words = expandMessage(message);
        bytes memory first = run(0x11, abi.encodePacked(reduce(words[0], words[1]), reduce(words[2], words[3])));
        bytes memory second = run(0x11, abi.encodePacked(reduce(words[4], words[5]), reduce(words[6], words[7])));
        return run(0x0d, abi.encodePacked(first, second));
    }

    /// RFC 9380's expand_message_xmd, to 256 bytes.
    function expandMessage(bytes calldata message) private pure returns (bytes32[8] memory words) {
        bytes memory tag = abi.encodePacked(BLS_TAG, uint8(BLS_TAG.length));
        bytes32 seed = sha256(abi.encodePacked(new bytes(64), message, uint16(256), uint8(0), tag));
        bytes32 previous;
        for (uint8 i = 0; i < 8; i++) {
            previous = sha256(abi.encodePacked(seed ^ previous, i + 1, tag));
            words[i] = previous;
        }
    }

    /// A 64-byte number modulo p, padded to 64 bytes.
    function reduce(bytes32 high, bytes32 low) private view returns (bytes memory) {
        bytes memory lengths = abi.encode(64, 1, 64);
        return run(0x05, abi.encodePacked(lengths, high, low, uint8(1), bytes16(0), BLS_P));
    }

    function run(uint160 precompile, bytes memory input) private view returns (bytes memory) {
        (bool ok, bytes memory output) = address(precompile).staticcall(input);
        require(ok, "precompile failed");
        return output;
    }

    function record(bool ok, bytes memory output) private {
        uint256 gasLeft = gasleft();
        history = keccak256(abi.encode(history, ok, output, gasLeft));
        emit Result(ok, output, gasLeft);
    }
}
