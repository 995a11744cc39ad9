<script setup lang="ts">
import { useRouter } from 'vue-router'

const { orderNo } = defineProps<{ orderNo: string }>()

// Whatever a cashier adds to the address is dropped. Only the server says whether the order is paid.
void useRouter().replace({ path: '/top-up', query: { pay_order: orderNo } })
</script>

<template>
  <div aria-busy="true" />
</template>
